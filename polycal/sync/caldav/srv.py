"""Asks DNS where a domain's CalDAV service is (RFC 6764, sections 3 and 4)."""

import re
from contextlib import suppress

import dns.exception
import dns.resolver
from dns.rdtypes.IN.SRV import SRV

_SECONDS = 4.0


def system_resolver() -> dns.resolver.Resolver:
    return dns.resolver.Resolver()


def service_addresses(domain: str) -> list[str]:
    """The best first. Only services with TLS are asked for, and a missing or bad answer is none."""
    name, servers, paths = f"_caldavs._tcp.{domain}.", [], []
    with suppress(dns.exception.DNSException, OSError, ValueError):
        resolver = system_resolver()
        answer = resolver.resolve(name, "SRV", lifetime=_SECONDS)
        for record in answer.rrset.processing_order() if answer.rrset else ():
            # A target of "." says that there is no such service.
            if not (isinstance(record, SRV) and record.port):
                continue
            if re.fullmatch(r"[\w.-]+", host := record.target.to_text().rstrip(".")):
                servers.append(f"https://{host}:{record.port}".removesuffix(":443"))
        for record in resolver.resolve(name, "TXT", lifetime=_SECONDS):
            texts = (each.decode(errors="replace") for each in record.strings)
            paths += [text[5:] for text in texts if text.lower().startswith("path=/")]
    return [
        server + path for server in servers for path in (*paths[:1], "/.well-known/caldav", "/")
    ]
