"""Names and texts that Python could take for something else, and Jackson's forms."""

import inspect
import math
import unittest
from datetime import date, datetime, timezone
from decimal import Decimal

import awkward as a
import mapped as m
from ports import url

TEXT = '""" \\ \n ${x} */ \u2028'


class Names(unittest.TestCase):
    def setUp(self) -> None:
        self.client = a.AwkwardClient(url("http"))
        self.addCleanup(self.client.close_)

    def test_parameters(self) -> None:
        self.assertEqual(
            self.client.list(from_="f", self_="s", function="u", options="o", k="v"),
            ["f", "s", "u", "o", TEXT, "s", "{k=v}"],
        )
        self.assertEqual(inspect.signature(self.client.list).parameters["lambda_"].default, TEXT)
        keywords = {"self": "1", "from": "2", "kwargs": "3"}
        self.assertEqual(self.client.str(**keywords), keywords)

    def test_methods(self) -> None:
        self.assertEqual([self.client.close(), self.client.odd()], ["the service's", "odd"])
        self.assertEqual([self.client.ofText("abc"), self.client.ofList(["a"])], [3, 1])
        with a.AwkwardClient(url("tcp")) as streaming:
            self.assertEqual(list(streaming.Stream()), ["s"])
        with self.assertWarns(DeprecationWarning):
            self.client.old(anything=object())
        with self.assertRaises(a.TypeError_) as caught:
            self.client.raise_()
        error = caught.exception
        self.assertEqual([error.code, error.code_, error.name, error.args_], [1, "c", "n", "a"])

    def test_members_and_constants(self) -> None:
        # fmt: off
        value = a.Shadows(
            list=["l"], str="s", int=1, dict={"d": date.min}, self="me", class__="c", class_="d", first_name="f",
            _type="t", _proto___="p", a_b____="q", é="e", fi_="ligature", fi="fi", mro_="m",
        )
        # fmt: on
        back = self.client.shadows(value)
        self.assertEqual((back.date, back.Mode, back.Decimal), (date(2026, 1, 31), a.Mode.None_, Decimal("1.50")))
        value.date, value.Mode, value.Decimal = back.date, back.Mode, back.Decimal
        self.assertEqual(back, value)
        self.assertEqual(len(set(self.client.modes(*a.Mode))), 7)

    def test_types(self) -> None:
        back = self.client.any(a.Any_(a.Decimal_(), a.Error(), a.Promise()))
        self.assertEqual(back.error, a.Error(a.RpcError_()))
        self.assertEqual(math.copysign(1, back.promise.zero), -1)

    def test_javadoc_stays_text(self) -> None:
        doc = a.AwkwardClient.__doc__ or ""
        self.assertTrue(doc.startswith('""" + __import__("os")._exit(7) + """ */ process.exit(7); /* \\N{x}'), doc)
        self.assertRegex(doc, '(?s)é 😀.*\u202e ends in a quote"\\s*$')
        self.assertEqual(a.Shadows.__doc__, "Ends in a backslash \\")
        self.assertNotIn("\u202e", inspect.getsource(a))


class Jackson(unittest.TestCase):
    def setUp(self) -> None:
        self.client = m.MappedClient(url("http"))
        self.addCleanup(self.client.close)

    def test_members_that_travel_one_way_or_are_left_out(self) -> None:
        since = datetime(2026, 1, 31, 9, 0, 0, 250000, timezone.utc)
        sent = m.Account(id=1, password="p", serial="9007199254740993", home_city="Oslo", since=since)
        back = m.Account(id=7, nickname="none", roles=["p"], serial="9007199254740993", home_city="Oslo", since=since)
        self.assertEqual(self.client.register(sent), back)
        self.assertIs(back.password, m.UNSET)

    def test_tags_and_delegates(self) -> None:
        open_ = m.Open(known=1, others={"x": 2**63 - 1})
        forms = m.Forms(m.A("own"), m.B(1), [m.D(2), m.C(3)], m.E(n=4, kind="e"), open_, [[], [[]]], "m")
        self.assertEqual(self.client.forms(forms), forms)
        self.assertEqual(self.client.price(250), "250c")

    def test_numbers_that_are_not_finite(self) -> None:
        self.assertEqual([self.client.half(x) for x in (1, math.inf, -math.inf)], [0.5, math.inf, -math.inf])
        self.assertTrue(math.isnan(self.client.half(math.nan)))
