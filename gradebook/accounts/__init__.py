"""How people sign in to the pages: passwords, links and sessions."""
