"""Results to text, JSON, pages, tables and drawings."""
