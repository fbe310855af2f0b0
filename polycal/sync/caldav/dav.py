"""WebDAV's XML: the few requests that polycal makes, and their multistatus answers."""

from collections.abc import Iterable
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from polycal.errors import PolycalError
from polycal.language import tr
from polycal.sync.addresses import site_of
from polycal.sync.client import Client, refusal
from polycal.sync.transport import Response

DAV, CALDAV = "{DAV:}", "{urn:ietf:params:xml:ns:caldav}"
XML = {"Content-Type": "application/xml; charset=utf-8"}


class NotThere(PolycalError):
    """The address holds nothing, or nothing that speaks WebDAV."""

    def __init__(self, cause: object, status: int) -> None:
        super().__init__(cause)
        self.status = status


class ServerFault(PolycalError):
    """The server failed at this request, and may manage others."""


class DavResource(NamedTuple):
    href: str
    # Of the resource as a whole. Properties that it lacks are simply left out.
    status: int
    properties: dict[str, Element]

    def text(self, name: str) -> str:
        found = self.properties.get(name)
        return (found.text or "").strip() if found is not None else ""

    def link(self, name: str) -> str:
        found = self.properties.get(name)
        return (found.findtext(f"{DAV}href") or "").strip() if found is not None else ""

    def has(self, name: str, child: str) -> bool:
        return name in self.properties and self.properties[name].find(child) is not None


class Answer(NamedTuple):
    # After redirects.
    url: str
    resources: list[DavResource]


def propfind(client: Client, url: str, depth: int, *names: str) -> Answer:
    body = _asking(f"{DAV}propfind", names)
    return _answer(client.request("PROPFIND", url, _bytes(body), {**XML, "Depth": str(depth)}))


def multiget(client: Client, url: str, hrefs: Iterable[str]) -> Answer:
    body = _asking(f"{CALDAV}calendar-multiget", (f"{DAV}getetag", f"{CALDAV}calendar-data"))
    for href in hrefs:
        SubElement(body, f"{DAV}href").text = href
    return _answer(client.request("REPORT", url, _bytes(body), XML))


def make_calendar(client: Client, url: str, name: str, description: str) -> Response:
    body = Element(f"{CALDAV}mkcalendar")
    properties = SubElement(SubElement(body, f"{DAV}set"), f"{DAV}prop")
    SubElement(properties, f"{DAV}displayname").text = name
    SubElement(properties, f"{CALDAV}calendar-description").text = description
    components = SubElement(properties, f"{CALDAV}supported-calendar-component-set")
    SubElement(components, f"{CALDAV}comp", name="VEVENT")
    return client.request("MKCALENDAR", url, _bytes(body), XML)


def _asking(tag: str, names: Iterable[str]) -> Element:
    body = Element(tag)
    SubElement(body, f"{DAV}prop").extend([Element(name) for name in names])
    return body


def _bytes(body: Element) -> bytes:
    return bytes(ElementTree.tostring(body, "utf-8", xml_declaration=True))


def _answer(response: Response) -> Answer:
    host, status = site_of(response.url).host, response.status
    if status in (400, 403, 404, 405, 410, 501):
        raise NotThere(refusal(response), status)
    if status == 500:
        raise ServerFault(refusal(response))
    if status >= 300:
        raise refusal(response)
    try:
        # No answer needs entities, with which a few bytes can fill the memory.
        root = None if b"<!ENTITY" in response.body else ElementTree.fromstring(response.body)
    except (ElementTree.ParseError, LookupError, ValueError):
        root = None
    if root is None or root.tag != f"{DAV}multistatus":
        raise NotThere(
            tr("{host} did not answer as a CalDAV server does.").format(host=host), status
        )
    resources = [_resource(each) for each in root.iterfind(f"{DAV}response")]
    # What is missing from a list that was cut short would look deleted.
    if any(each.status == 507 for each in resources):
        raise PolycalError(tr("{host} sent only part of the calendar.").format(host=host))
    return Answer(response.url, resources)


def _resource(response: Element) -> DavResource:
    properties = {
        each.tag: each
        for group in response.iterfind(f"{DAV}propstat")
        if _status(group) == 200
        for each in group.iterfind(f"{DAV}prop/*")
    }
    return DavResource(
        (response.findtext(f"{DAV}href") or "").strip(), _status(response), properties
    )


def _status(element: Element) -> int:
    words = (element.findtext(f"{DAV}status") or "").split()
    return int(words[1]) if len(words) > 1 and words[1].isdecimal() else 200
