"""What the trainers of the tagger, the lemmas, foreign words and phrase breaks share."""
