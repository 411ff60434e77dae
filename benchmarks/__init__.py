"""Times whole commands beside other tools. Run from the top of the checkout, as `python -m benchmarks`."""
