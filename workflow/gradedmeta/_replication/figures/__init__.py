"""One module a figure. Each draws the tables it is given and solves nothing."""
