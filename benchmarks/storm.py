"""Prints Storm's unreliability of a Galileo file, with all of its reductions on. It needs stormpy.

python -m benchmarks.storm FILE HOURS [--no-symmetry]
"""

import sys


def unreliability(path: str, hours: float, *, symmetry: bool = True, extreme: str = "max") -> float:
    """The probability that the top event has failed by then; over open choices, its `extreme`, "max" or "min"."""
    import stormpy  # type: ignore[import-untyped, import-not-found, unused-ignore]
    from stormpy import dft

    tree = dft.prepare_for_analysis(dft.load_dft_galileo_file(path))
    dft.developer.compute_dependency_conflicts(tree, use_smt=False)
    settings = dft.DftEnvironment()
    settings.analysis_environment.use_modularisation = True
    settings.model_builder_environment.use_symmetry_reduction = symmetry
    properties = stormpy.parse_properties(f'P{extreme}=? [F<={hours:.15f} "failed"]')
    # With no event named as relevant, Storm freezes each one as soon as it cannot matter.
    relevant = dft.compute_relevant_events(properties, additional_relevant_names=[])
    (value,) = dft.analyze_dft(tree, properties, relevant_events=relevant, environment=settings)
    return float(value)


if __name__ == "__main__":
    # Storm logs to standard output too, so the value is marked.
    print(f"\nunreliability={unreliability(sys.argv[1], float(sys.argv[2]), symmetry=len(sys.argv) < 4)!r}")
