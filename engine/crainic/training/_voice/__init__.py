"""From a script to recordings, and from recordings to a voice."""
