"""The specialist, who keeps the book, handles customers' orders by hand, and quotes every series."""
