"""The typed interface to the compiled loops over Markov processes. Results are written into the arrays given."""

from typing import TYPE_CHECKING

__all__ = ["Sparse"]

if TYPE_CHECKING:
    from numpy import bool_, float64, int64
    from numpy.typing import NDArray

    class Sparse:
        """A matrix with no negative entry. Entries at one place add up."""

        def __init__(
            self, height: int, width: int, rows: NDArray[int64], columns: NDArray[int64], weights: NDArray[float64], /
        ) -> None: ...

        def components(self, groups: NDArray[int64], /) -> None:
            """Fill in each state's strongly connected component."""

        def sojourns(self, inside: NDArray[bool_], mass: NDArray[float64], effort: int, /) -> bool:
            """Turn the starting mass into mean times, given the rates out of the states inside. False if too hard.

            Elimination gets `effort` steps on each component before iteration is tried.
            """

        def watch(self, state: NDArray[float64], view: "Sparse", seen: NDArray[float64], /) -> None:
            """For each row of `seen`, fill it with view x state, then multiply the state by this matrix."""

        def mix(self, state: NDArray[float64], weights: NDArray[float64], sums: NDArray[float64], /) -> None:
            """For each row of weights, add so much of the state to each row of `sums`, then multiply as above."""

else:
    from _ghcft_kernel import Sparse
