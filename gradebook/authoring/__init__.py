"""Templates that instructors write. Their text is untrusted until `admission` has passed it."""
