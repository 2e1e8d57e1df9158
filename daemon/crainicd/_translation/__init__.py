"""Translation and transcription, offline. The extra `translate` brings the libraries."""
