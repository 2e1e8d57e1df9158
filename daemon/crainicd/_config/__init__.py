"""The user's settings: a commented, versioned TOML file."""

from crainicd._config.file import config_path, load_config, load_config_leniently, state_folder, write_config
from crainicd._config.schema import (
    AudioConfig,
    Config,
    ConfigError,
    MessagesConfig,
    SourceConfig,
    SpeechConfig,
)

__all__ = [
    "AudioConfig",
    "Config",
    "ConfigError",
    "MessagesConfig",
    "SourceConfig",
    "SpeechConfig",
    "config_path",
    "load_config",
    "load_config_leniently",
    "state_folder",
    "write_config",
]
