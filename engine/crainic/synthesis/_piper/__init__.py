"""The back end for a Piper model that the user has added. It needs the `piper` extra."""
