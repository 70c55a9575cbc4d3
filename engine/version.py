"""The version stamped on every result."""

VERSION = "0.5.0"
