"""A real Radicale on the loopback address, behind a front that can record and misbehave."""

import logging
import re
import socketserver
import threading
from base64 import b64encode
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler
from io import BytesIO, StringIO
from typing import NamedTuple
from urllib.parse import unquote, urlsplit

import radicale
import vobject

USER, PASSWORD = "ada", "abcd-efgh"
CALDAV = "urn:ietf:params:xml:ns:caldav"
WRITES = ("PUT", "DELETE", "MKCALENDAR")
# For `intercept`: close the connection without an answer.
HANG_UP = object()


class Request(NamedTuple):
    method: str
    path: str
    headers: dict
    body: bytes


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def __getattr__(self, name):
        if name.startswith("do_"):
            return self._serve
        raise AttributeError(name)

    def _serve(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        request, site = Request(self.command, self.path, dict(self.headers), body), self.server.site
        site.requests.append(request)
        answer = site.intercept(request) or site.answer(request)
        if answer is HANG_UP:
            self.close_connection = True
            return
        status, headers, body = answer
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **headers}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


class _Listener(socketserver.ThreadingTCPServer):
    daemon_threads = True

    def handle_error(self, *_):
        """Clients hang up on purpose."""


class Site:
    """Serves `pages`. `intercept` may answer a request first, with (status, headers, body)."""

    def __init__(self, tls=None):
        self.requests, self.pages, self.intercept = [], {}, lambda request: None
        self._listener = _Listener(("127.0.0.1", 0), _Handler)
        self._listener.site, self.port = self, self._listener.server_address[1]
        if tls:
            self._listener.socket = tls.wrap_socket(self._listener.socket, server_side=True)
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self.port}"
        threading.Thread(target=self._listener.serve_forever, args=(0.02,), daemon=True).start()

    def close(self):
        self._listener.shutdown()
        self._listener.server_close()

    def answer(self, request):
        return (200, {}, self.pages[request.path]) if request.path in self.pages else (404, {}, b"")

    @property
    def writes(self):
        return [each for each in self.requests if each.method in WRITES]


class Server(Site):
    def __init__(self, folder, tls=None):
        (folder / "users").write_text(f"{USER}:{PASSWORD}\n", "utf-8")
        settings = radicale.config.load()
        auth = {"type": "htpasswd", "htpasswd_encryption": "plain", "delay": "0"}
        settings.update(
            {
                "auth": auth | {"htpasswd_filename": str(folder / "users")},
                "storage": {
                    "filesystem_folder": str(folder / "data"),
                    "_filesystem_fsync": "False",
                },
            },
            "test",
            privileged=True,
        )
        logging.getLogger("radicale").setLevel(logging.ERROR)
        self._application = radicale.Application(settings)
        super().__init__(tls)

    def answer(self, request):
        environ = {f"HTTP_{k.upper().replace('-', '_')}": v for k, v in request.headers.items()}
        environ |= {
            "REQUEST_METHOD": request.method,
            "PATH_INFO": unquote(request.path),
            "CONTENT_LENGTH": str(len(request.body)),
            "CONTENT_TYPE": request.headers.get("Content-Type", ""),
            "SERVER_PROTOCOL": "HTTP/1.1",
            "SERVER_NAME": "127.0.0.1",
            "SERVER_PORT": str(self.port),
            "wsgi.url_scheme": urlsplit(self.url).scheme,
            "wsgi.input": BytesIO(request.body),
            "wsgi.errors": StringIO(),
        }
        started = []
        body = b"".join(self._application(environ, lambda *given: started.extend(given)))
        return int(started[0][:3]), dict(started[1]), body


class Phone:
    """Another program on the same account. It shares no code with polycal."""

    def __init__(self, server, url):
        self._server, self.path = server, urlsplit(url).path

    def ask(self, method, name="", body=b"", **headers):
        headers["Authorization"] = "Basic " + b64encode(f"{USER}:{PASSWORD}".encode()).decode()
        status, _, answer = self._server.answer(Request(method, self.path + name, headers, body))
        return status, answer.decode()

    def events(self):
        status, text = self.ask("GET")
        assert status == 200
        return vobject.readOne(text).contents.get("vevent", [])

    def meetups(self, since):
        """In the form of `planned_meetups`."""
        found = [
            (
                *(_utc(e.contents[n][0].value) for n in ("dtstart", "dtend")),
                e.summary.value,
                _place(e),
            )
            for e in self.events()
        ]
        return sorted(each for each in found if _day(each[0]) >= since)

    def on(self, day):
        (event,) = (each for each in self.events() if _day(each.dtstart.value) == day)
        return event

    def name_on(self, day):
        return name_of(self.on(day))

    def edit(self, day, *replacements):
        """Each is a pattern and its replacement."""
        name = self.name_on(day)
        text = re.sub(r"\r\n ", "", self.ask("GET", name)[1])
        for pattern, replacement in replacements:
            text, count = re.subn(pattern, replacement, text)
            assert count
        assert self.ask("PUT", name, text.encode())[0] in (201, 204)

    def move(self, day, target, start="19:00", end="21:00"):
        self.edit(
            day,
            *(
                (
                    rf"{name}[:;][^\r]*(?![\s\S]*END:VTIMEZONE)",
                    f"{name};TZID=Europe/Berlin:{target:%Y%m%d}T{at.replace(':', '')}00",
                )
                for name, at in (("DTSTART", start), ("DTEND", end))
            ),
        )

    def delete(self, day):
        assert self.ask("DELETE", self.name_on(day))[0] in (200, 204)

    def strip(self):
        """As a program that drops the properties which it does not know."""
        for event in self.events():
            text = self.ask("GET", name_of(event))[1]
            assert self.ask("PUT", name_of(event), stripped(text.encode()))[0] in (201, 204)

    def make_calendar(self, name):
        body = (
            f"<mkcalendar xmlns='{CALDAV}' xmlns:d='DAV:'><d:set><d:prop>"
            f"<d:displayname>{name}</d:displayname></d:prop></d:set></mkcalendar>"
        )
        assert self.ask("MKCALENDAR", body=body.encode())[0] == 201
        return self

    def add_own_event(self):
        lines = "BEGIN:VCALENDAR VERSION:2.0 PRODID:x BEGIN:VEVENT UID:own DTSTAMP:20270101T000000Z"
        lines += " DTSTART:20260105T100000Z DTEND:20260105T110000Z SUMMARY:Dentist"
        lines += " END:VEVENT END:VCALENDAR"
        assert self.ask("PUT", "own.ics", lines.replace(" ", "\r\n").encode())[0] == 201


def stripped(data):
    return re.sub(rb"X-POLYCAL.*\n", b"", data.replace(b"\r\n ", b""))


def name_of(event):
    uid, is_released, _ = event.uid.value.partition("@")
    return f"polycal-{uid}.ics" if is_released else f"{uid}.ics"


def _utc(moment):
    return moment.astimezone(UTC) if isinstance(moment, datetime) else moment


def _day(moment):
    return moment.date() if isinstance(moment, datetime) else moment


def _place(event):
    return event.location.value if "location" in event.contents else ""
