"""The user's settings: a commented, versioned TOML file."""

from crainicd._config.file import config_path, load_config, load_config_leniently, state_folder, write_config
from crainicd._config.schema import (
    AudioConfig,
    Config,
    ConfigError,
    MessagesConfig,
    SpeechConfig,
)
from crainicd._config.sources import (
    ApplicationRule,
    Disclosure,
    FileSourceConfig,
    GsConnectConfig,
    ImapConfig,
    KdeConnectConfig,
    ModemConfig,
    NotificationsConfig,
    PhoneConfig,
    SourceConfig,
)

__all__ = [
    "ApplicationRule",
    "AudioConfig",
    "Config",
    "ConfigError",
    "Disclosure",
    "FileSourceConfig",
    "GsConnectConfig",
    "ImapConfig",
    "KdeConnectConfig",
    "MessagesConfig",
    "ModemConfig",
    "NotificationsConfig",
    "PhoneConfig",
    "SourceConfig",
    "SpeechConfig",
    "config_path",
    "load_config",
    "load_config_leniently",
    "state_folder",
    "write_config",
]
