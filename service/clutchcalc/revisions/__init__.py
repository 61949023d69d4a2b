"""What changed between two revisions of a request or a result."""
