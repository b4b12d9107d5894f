"""The paths that a platform is told, and the entry that it needs in `course.toml`."""

LOGIN_PATH, LAUNCH_PATH, KEYS_PATH = "/lti/login", "/lti/launch", "/lti/jwks"
PICK_PATH, DESK_PATH = "/lti/pick", "/tutor/lti"  # to which tvex's own pages post
SHEET_PARAMETER = "sheet"  # the custom parameter that names a link's sheet
# Moodle's and ILIAS's endpoints, under the site's address.
_ENDPOINTS = {
    "moodle": ("/mod/lti/auth.php", "/mod/lti/token.php", "/mod/lti/certs.php"),
    "ilias": ("/ltiauth.php", "/ltitoken.php", "/lticerts.php"),
}


def tool_addresses(base: str) -> list[tuple[str, str]]:
    """Returns what a platform's form asks for, each with its value."""
    return [
        ("Tool URL", base + LAUNCH_PATH),
        ("Initiate login URL", base + LOGIN_PATH),
        ("Redirection URI", base + LAUNCH_PATH),
        ("Public keyset URL", base + KEYS_PATH),
        ("Deep linking (content selection) URL", base + LAUNCH_PATH),
    ]


def settings_lines(name: str, site: str) -> list[str]:
    """Returns the platform's entry, with as much filled in as its name and address tell."""
    kind = next((each for each in _ENDPOINTS if each in name.lower()), None)
    auth, token, keys = (site + path for path in _ENDPOINTS[kind]) if kind and site else [""] * 3
    entries = [
        (f'issuer = "{site}"', "Platform ID"),
        ('client_id = ""', "Client ID"),
        ('deployments = [""]', "Deployment ID"),
        (f'auth_url = "{auth}"', "Authentication request URL"),
        (f'token_url = "{token}"', "Access token URL"),
        (f'keyset_url = "{keys}"', "Public keyset URL"),
        ('match = ["id", "email"]', "Keep only what students cannot edit in their profile."),
    ]
    return [f"[lti.{name}]", *(f"{line}  # {label}" for line, label in entries)]
