"""The trained models and the default voice; `models/README.md` holds their cards."""
