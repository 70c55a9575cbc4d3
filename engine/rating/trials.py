"""Rerun a changed bridge for its capacity factors alone, as studies and forecasts do many times over."""

from engine.bridge import Bridge


class Trial(Bridge):
    """Its rating leaves out the analyses of sensitivity, which are slow and change no factor."""
