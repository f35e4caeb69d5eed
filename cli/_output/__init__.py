"""Tables, pictures, and the writing of files."""
