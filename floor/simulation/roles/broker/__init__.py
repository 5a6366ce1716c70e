"""The broker, who works customers' orders."""
