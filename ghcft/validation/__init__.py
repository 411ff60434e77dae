"""Reruns the reference cases on this installation: evidence for a tool qualification, and no qualification itself."""

CLAIM = (
    "This record is evidence that you may use in qualifying ghcft as a tool. It is no qualification: ghcft is not "
    "qualified under any safety standard, and the record shows only what these cases gave on this installation."
)
