"""The model of petrocore.toml. Its keys are public; the classes behind them are not."""

from petrocore.settings.load import scoped

__all__ = ["scoped"]
