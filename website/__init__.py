"""What turns the chapters into a website and a PDF. No part of the package."""
