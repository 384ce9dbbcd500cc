"""The web app. Its views call a `Desk` and render templates; none has logic of its own."""
