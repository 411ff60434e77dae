"""What changed between two revisions: `revision` reads one, `changes` compares two, and `text` words the outcome."""
