"""The places that messages come from. They are only ever read."""
