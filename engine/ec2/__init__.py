"""EN 1992-1-1:2004, one module for each topic. Nationally determined values are always an input."""
