"""What the words in a table mean: the titles of columns, and the labels of periods."""
