"""The paths that a platform is told, and the entry that it needs in `course.toml`."""

LOGIN_PATH, LAUNCH_PATH, KEYS_PATH = "/lti/login", "/lti/launch", "/lti/jwks"
PICK_PATH, DESK_PATH = "/lti/pick", "/tutor/lti"  # to which tvex's own pages post
SHEET_PARAMETER = "sheet"  # the custom parameter that names a link's sheet
# Moodle's endpoints, under the site's address. ILIAS's differ by release.
_OF_MOODLE = ("/mod/lti/auth.php", "/mod/lti/token.php", "/mod/lti/certs.php")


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
    is_known = site and "moodle" in name.lower()
    auth, token, keys = (site + path if is_known else "" for path in _OF_MOODLE)
    claims = '["login"]' if "ilias" in name.lower() else '["id", "email"]'
    entries = [
        (f'issuer = "{site}"', "Platform ID"),
        ('client_id = ""', "Client ID"),
        ('deployments = [""]', "Deployment ID"),
        (f'auth_url = "{auth}"', "Authentication request URL"),
        (f'token_url = "{token}"', "Access token URL"),
        (f'keyset_url = "{keys}"', "Public keyset URL"),
        (f"match = {claims}", "Keep only what students cannot edit in their profile."),
    ]
    return [f"[lti.{name}]", *(f"{line}  # {label}" for line, label in entries)]
