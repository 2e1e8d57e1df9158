"""Training the parametric back end through its vocoder. It needs torch."""
