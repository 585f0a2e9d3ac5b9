"""Every type of docs/types.md, both ways."""

import dataclasses
import typing
import unittest
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from uuid import UUID
from zoneinfo import ZoneInfo

import types_ as t
from ports import url

ID = UUID("123e4567-e89b-12d3-a456-426614174000")
WHEN = datetime(2026, 1, 31, 9, 0, 1, 250000, ZoneInfo("Europe/Paris"))
OFFSET = WHEN.astimezone(timezone(timedelta(hours=1)))
UTC = WHEN.astimezone(timezone.utc)

# fmt: off
SAMPLE = t.All(
    t.Scalars(
        True, True, '"\\\n\0é😀\ud800', "ß", -128, 32767, -(2**31), -(2**63), 2**63 - 1, 10**30 + 1, 7, 2**53 + 1, 0.1,
        0.1 + 0.2, -0.0, 1.7976931348623157e308, Decimal("12345678901234567890.1230"), 2**53 + 1, b"\0\xff\x7f",
        b"\1\2", ID, "urn:x:1", "http://localhost/a?b", "EUR", "UTF-8", "Asia/Tokyo", "en-GB",
    ),
    t.Times(
        UTC, OFFSET, WHEN, WHEN.replace(tzinfo=None), date(2026, 1, 31), WHEN.time(), OFFSET.timetz(),
        timedelta(milliseconds=-90_061_500), "P1Y2M3D", "2026", "2026-01", "--01-31", "Europe/Paris", "+01:00", UTC,
        UTC, date(2026, 1, 31), time(9, 0, 1),
    ),
    t.Holders(
        [[1, 2], []], ["a", None], [2**63 - 1], [t.Color.RED], [2, 1], ["b", "a"], [t.Level.HIGH], ["a", "b"], ["c"],
        {"constructor": 1}, {t.Color.RED: 1}, {t.Level.HIGH: "h"}, {-(2**63): "m"}, {ID: True},
        {date(2026, 1, 31): 1}, ["f"], {"k": 1}, {"k": [1, 2]}, ["t"],
    ),
    t.Loose(
        some="s", optionalInt=1, optionalLong=2**63 - 1, given="g", cleared=None,
        any={
            "__proto__": [1, 0.5, True, "x"], "big": 123456789012345678901234567890,
            "exact": Decimal("0.1234567890123456789012345"), "nil": None,
        },
        element=[None, {"a": 1}], object={"a": "b"}, array=[1.5], primitive="p",
    ),
    t.Own(
        t.Color.RED, t.Level.HIGH, t.Bean(name="nobody", age=3),
        t.PageOfTreeOfShort([t.ForkOfShort(t.LeafOfShort(1), t.LeafOfShort(2))], t.PageOfTreeOfShort([])),
        [t.Click(1), t.Unknown("hover")], "250c",
    ),
)
# fmt: on


class TypesTest(unittest.TestCase):
    def setUp(self) -> None:
        self.client = t.TypesClient(url("tcp"))
        self.addCleanup(self.client.close)

    def test_every_type_arrives_as_pythons_own(self) -> None:
        for scheme in ("http", "tcp"):
            with t.TypesClient(url(scheme)) as client:
                # As text, so that each value's class, zone, scale and sign count.
                self.assertEqual(repr(client.sample()), repr(SAMPLE))

    def test_every_type_reaches_java_whole(self) -> None:
        for scheme in ("http", "tcp"):
            with t.TypesClient(url(scheme)) as client:
                self.assertEqual(client.differences(SAMPLE), [])
                self.assertEqual(client.differences(client.sample()), [])

    def test_the_server_does_notice_a_difference(self) -> None:
        changed = dataclasses.replace(SAMPLE, scalars=dataclasses.replace(SAMPLE.scalars, zero=0.0))
        self.assertEqual(self.client.differences(changed), ["value.scalars.zero: 0.0"])

    def test_times_are_pythons_own_in_microseconds(self) -> None:
        fine = self.client.fine()
        self.assertEqual(fine[0].instant, datetime(2026, 10, 25, 1, 30, 0, 123456, timezone.utc))
        self.assertEqual([each.zoned.fold for each in fine], [1, 0, 0])
        self.assertEqual({type(value) for each in fine for value in vars(each).values()}, {datetime, time, timedelta})
        self.assertEqual((fine[0].duration, fine[1].time), (timedelta(microseconds=-1), time.max))
        mirror = t.TypesClient(url("http", "MIRROR"))
        with mirror, self.assertRaises(t.RpcError) as sent:
            mirror.isFine(fine)
        self.assertEqual(
            [each["zoned"] for each in sent.exception.data["kwargs"]["values"]][1:],
            ["2026-10-25T02:30:00.123456+02:00[Europe/Paris]", "2026-10-25T07:15:00.123456+05:45[GMT+05:45]"],
        )

    def test_a_year_that_python_lacks_is_an_error(self) -> None:
        with self.assertRaisesRegex(t.RpcError, r"doomsday\(\) answered .* only the years 1 to 9999"):
            self.client.doomsday()

    def test_futures_void_and_streams(self) -> None:
        self.client.nothing()
        self.assertIs(self.client.future(t.Color.RED), t.Color.RED)
        self.assertEqual(self.client.stage(ID), ID)
        self.assertEqual([self.client.mono("a"), self.client.mono()], ["a", None])
        self.assertEqual(list(self.client.flow(SAMPLE.own.events)), SAMPLE.own.events)
        self.assertEqual(list(self.client.flux([2**63 - 1, 0])), [2**63 - 1, 0])
        self.assertEqual(list(self.client.publisher([b"", b"\xff"])), [b"", b"\xff"])

    def test_a_member_that_is_left_out_takes_javas_default(self) -> None:
        self.assertEqual(self.client.bean(t.Bean()), t.Bean(name="nobody", age=18))

    def test_a_float_is_rounded_to_javas_but_an_int_must_be_exact(self) -> None:
        self.assertAlmostEqual(self.client.single(1 / 3), 1 / 3, places=7)
        self.assertEqual(self.client.single(16777217.0), 16777216)
        self.assertAlmostEqual(self.client.single(123456789012.0), 123456789012, delta=2**13)
        with self.assertRaises(t.RpcError):
            self.client.single(16777217)

    def test_what_does_not_fit_is_refused_with_its_path(self) -> None:
        loop: list[object] = []
        loop.append(loop)
        for member, value, path in (
            ("any", {"a": [float("nan")]}, "value.loose.any.a[0]"),
            ("any", object(), "value.loose.any"),
            ("any", loop, "value"),
            ("optionalInt", 2**31, "value.loose.optionalInt"),
            ("array", "abc", "value.loose.array"),
        ):
            loose = dataclasses.replace(SAMPLE.loose)
            setattr(loose, member, value)
            with self.assertRaises(t.RpcError) as caught:
                self.client.differences(dataclasses.replace(SAMPLE, loose=loose))
            self.assertEqual((caught.exception.code, caught.exception.data["path"]), (-32602, path))

    def test_a_server_of_another_version(self) -> None:
        def answering(json: str) -> t.TypesClient:
            return mirror.with_options(headers={"answer": json})

        with t.TypesClient(url("http", "MIRROR")) as mirror:
            self.assertIs(answering('"PINK"').future(t.Color.RED), t.Color.OTHER)
            self.assertEqual(answering('{"name":"n","new":1}').bean(t.Bean()), t.Bean(name="n", age=18))
            with self.assertRaisesRegex(t.RpcError, r"'result\[0\].instant': it is missing"):
                answering("[{}]").fine()
            with self.assertRaisesRegex(t.RpcError, "expected an integer, found True"):
                answering("true").twice(1)

    def test_annotations_can_be_evaluated(self) -> None:
        self.assertEqual(typing.get_type_hints(t.Times)["date"], date)
        self.assertEqual(typing.get_type_hints(t.TypesClient.mono)["text"], typing.Optional[str])
