"""Files to models, one module or package a format."""
