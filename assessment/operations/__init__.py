"""Health, the queue, the scheduler and backups."""
