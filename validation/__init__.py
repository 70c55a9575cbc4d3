"""The engine beside public tests to failure. Nothing in the engine is tuned to them."""
