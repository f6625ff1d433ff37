"""Read typed answers and mark them."""
