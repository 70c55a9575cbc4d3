"""CEB-FIP Model Code 1990, one module for each topic."""
