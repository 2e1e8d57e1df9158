"""Which message is said next, and the user's place among them. It has no I/O and no clock."""
