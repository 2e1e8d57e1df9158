"""The language packs. Only they hold the words of a language."""
