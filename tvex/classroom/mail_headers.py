"""Names and addresses from a roster, made safe for a mail's header."""

from email.errors import MessageError
from email.headerregistry import Address


def mail_address(name: str, address: str) -> Address | None:
    """Returns the name with the address, or None if no mail can go there."""
    user, at, domain = address.strip().rpartition("@")
    if not (user and at and user.isascii()):
        return None
    try:
        plain = f"{user}@{domain.encode('idna').decode()}"
        return Address(header_text(name), addr_spec=plain)
    except (ValueError, IndexError, MessageError):
        return None


def header_text(text: str) -> str:
    """Mail programs decode "=?…?=" in a header, which could smuggle in a line break."""
    return " ".join(text.split()).replace("=?", "= ?")
