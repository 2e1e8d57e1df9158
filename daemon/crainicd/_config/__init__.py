"""The user's settings: a commented, versioned TOML file."""

from crainicd._config.file import config_path, load_config, load_config_leniently, state_folder, write_config
from crainicd._config.schema import (
    AudioConfig,
    Config,
    ConfigError,
    MessagesConfig,
    SpeechConfig,
)
from crainicd._config.sources import Disclosure, FileSourceConfig, ModemConfig, SourceConfig

__all__ = [
    "AudioConfig",
    "Config",
    "ConfigError",
    "Disclosure",
    "FileSourceConfig",
    "MessagesConfig",
    "ModemConfig",
    "SourceConfig",
    "SpeechConfig",
    "config_path",
    "load_config",
    "load_config_leniently",
    "state_folder",
    "write_config",
]
