"""Figures and things as a drawing gives them, worked into the file's plain metric keys before it is checked."""
