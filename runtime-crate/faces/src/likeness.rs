//! Sums up the mismatches of a face's patches as one distance to each person.

/// Each patch is matched in this many of a person's closest photos. With no limit, whoever had the
/// most photos would have an advantage.
const POOLED_PHOTOS: usize = 3;

/// For each of one person's photos, the mismatch of each patch that it shows.
pub(super) type Mismatches = Vec<Vec<Option<u32>>>;

/// For each person, the mismatch as a fraction of what is typical for the same patches. Some parts of
/// a head match more easily than others, and photos need not all show the same parts.
pub(super) fn distances(people: &[Mismatches]) -> Vec<f64> {
    let photos = || people.iter().flatten();
    let patches = 0..photos().next().map_or(0, Vec::len);
    let mean = |patch: usize| {
        let shown = || photos().filter_map(|photo| photo[patch]).map(f64::from);
        shown().sum::<f64>() / shown().count() as f64
    };
    let typical: Vec<f64> = patches.clone().map(mean).collect();
    let relative = |photo: &[Option<u32>]| {
        let shown = photo
            .iter()
            .zip(&typical)
            .filter_map(|(&own, typical)| Some((own?, typical)));
        let (own, typical) = shown.fold((0.0, 0.0), |sums, (own, typical)| {
            (sums.0 + f64::from(own), sums.1 + typical)
        });
        if typical > 0.0 {
            own / typical
        } else {
            f64::INFINITY
        }
    };
    let distance = |person: &Mismatches| {
        let mut closest: Vec<_> = person.iter().collect();
        closest.sort_by(|a, b| relative(a).total_cmp(&relative(b)));
        closest.truncate(POOLED_PHOTOS);
        let best = |patch: usize| closest.iter().filter_map(|photo| photo[patch]).min();
        relative(&patches.clone().map(best).collect::<Vec<_>>())
    };
    people.iter().map(distance).collect()
}

#[cfg(test)]
mod tests {
    use super::distances;

    #[test]
    fn only_the_parts_that_a_photo_shows_count() {
        let cropped = vec![vec![Some(4), None, None]];
        let whole = |hair| vec![vec![Some(10), Some(hair), None]];
        assert_eq!(distances(&[cropped, whole(2), whole(14)]), [0.5, 0.75, 1.5]);
    }

    #[test]
    fn each_patch_takes_the_best_of_the_three_closest_photos() {
        let photos = [[1, 5], [5, 3], [4, 4], [0, 42]].map(|photo| photo.map(Some).to_vec());
        assert_eq!(distances(&[photos.to_vec()]), [0.25]);
    }
}
