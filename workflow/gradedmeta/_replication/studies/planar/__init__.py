"""Tables of the two-dimensional results, one module a job."""
