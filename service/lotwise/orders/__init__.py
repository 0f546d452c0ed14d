"""What joins files to a model: rows become items, and their answers become a file of orders."""
