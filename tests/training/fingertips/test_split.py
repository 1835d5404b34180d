from training.fingertips.split import is_for_tuning, is_held_out, person_of


def test_a_fifth_of_the_people_are_held_out_and_half_of_those_serve_tuning():
    people = [person_of("hagrid", "any.webp", {"person": f"{number:08x}"}) for number in range(2000)]
    held_out = list(filter(is_held_out, people))
    assert 350 < len(held_out) < 450
    assert 0.4 < sum(map(is_for_tuning, held_out)) / len(held_out) < 0.6


def test_all_pictures_of_a_person_fall_on_one_side():
    assert len({person_of("webcam-signs", f"{number}.webp", {"person": "a"}) for number in range(9)}) == 1
