"""Looking at speech: a trace of an utterance, its pitch, and a picture."""
