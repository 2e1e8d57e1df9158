"""SSML, as the pieces that the clean text is made of."""
