from decimal import Decimal

import pytest

from megablock.dashboard.parts.money_field import typed_sum
from megablock.model.amounts import Money
from megablock.model.language import speaking


@pytest.mark.parametrize(
    ("language", "currency", "value", "shown"),
    [
        ("ko", "KRW", 3_480_000_000, "34억 8,000만 원"),
        ("ko", "KRW", 99_999_999, "1억 원"),
        ("ko", "KRW", 3_500_000, "350만 원"),
        ("ko", "KRW", 8_000, "8,000원"),
        ("en", "KRW", 3_480_000_000, "₩3,480,000,000"),
        ("en", "NOK", -1_200, "-NOK 1,200"),
    ],
)
def test_a_sum_is_shown_as_its_readers_write_it(language, currency, value, shown):
    with speaking(language):
        assert Money(currency).amount(value) == shown


@pytest.mark.parametrize("language", ["en", "ko"])
@pytest.mark.parametrize("currency", ["KRW", "USD", "CNY", "NOK", "CAD"])
@pytest.mark.parametrize("value", ["0", "950.5", "8000", "350000", "123456789", "100000000.25"])
def test_a_field_reads_back_what_it_shows(language, currency, value):
    with speaking(language):
        assert typed_sum(Money(currency).typed(Decimal(value)), Money(currency)) == Decimal(value)
