"""What the readers of files with failure logic share: blocks that become a model, and failure laws."""
