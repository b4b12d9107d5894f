"""`tvex preview`: one exercise in the browser, built anew whenever its files are saved."""
