"""What a model is: plain typed data, with source locations and validation."""
