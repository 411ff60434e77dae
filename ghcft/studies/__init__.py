"""Questions that take many analyses of one model: sweeps over its data, and the allocation of rates."""
