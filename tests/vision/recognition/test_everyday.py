import numpy as np
import pytest

from vision.recognition.everyday import BARE, Bars, Naming, categories, choose_naming, everyday_words

NAMES = [category.name for category in categories()]


@pytest.mark.parametrize(
    ("likelihoods", "naming"),
    [
        ({"mug": 0.7, "cup": 0.3}, Naming(name="mug")),
        ({"mug": 0.45, "cup": 0.25, "vase": 0.3}, Naming(name="cup")),
        ({"monitor": 0.5, "television": 0.5}, Naming(name="screen")),
        ({"lemon": 0.5, "lime": 0.4, "ball": 0.1}, Naming(kind="fruit")),
        ({"apple": 0.5, "tomato": 0.5}, Naming(kind="food")),
        ({"apple": 0.5, "ball": 0.5}, Naming()),
        ({"clock": 0.5, "coin": 0.5}, Naming()),
        ({BARE: 0.9, "paper": 0.1}, Naming(bare=True)),
        ({BARE: 0.5, "paper": 0.5}, Naming()),
    ],
)
def test_the_most_specific_likely_statement_is_chosen(likelihoods, naming):
    probabilities = np.array([likelihoods.get(name, 0) for name in NAMES])
    assert choose_naming(probabilities, Bars(name=0.6, kind=0.7, bare=0.6)) == naming


def test_a_class_with_no_name_of_its_own_gives_its_kind():
    saxophone = [776 in category.imagenet for category in categories()]
    assert choose_naming(np.array(saxophone, float), Bars(0.6, 0.7, 0.6)) == Naming(kind="instrument")


def test_each_imagenet_class_counts_once_and_a_breed_is_a_dog():
    assert sorted(number for category in categories() for number in category.imagenet) == list(range(1000))
    assert 207 in categories()[NAMES.index("dog")].imagenet
    assert {"dog", "mug", "keys"} < set(everyday_words()) and BARE not in everyday_words()
