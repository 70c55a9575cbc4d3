"""Work done in the background. The job row is the truth; a message only wakes a worker."""
