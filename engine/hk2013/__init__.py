"""The Hong Kong Code of Practice for Structural Use of Concrete 2013, one module for each topic."""
