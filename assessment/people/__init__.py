"""Invitations, roles and access for other organisations."""
