use realqe_work::{Entrant, Interrupted, MILLISECOND, Session, limit, map, race, spend, spent};

fn toil(milliseconds: u64) {
    (0..10 * milliseconds).for_each(|_| spend(MILLISECOND / 10));
}

#[test]
fn the_least_work_wins_on_any_number_of_threads() {
    for threads in (1..=3).cycle().take(60) {
        let entrant = |name, handicap, work| {
            Entrant::new(handicap, move || {
                toil(work);
                (name != "fails").then_some(name)
            })
        };
        let entrants = vec![
            entrant("endless", 1, 1 << 40),
            entrant("fails", 1, 1),
            entrant("handicapped", 9, 5),
            entrant("steady", 1, 30),
        ];
        assert_eq!(Session::new(threads).run(|| (race(entrants), spent() / MILLISECOND)), Ok((Some("steady"), 30)));
    }
}

#[test]
fn an_inner_limit_does_not_catch_an_outer_one() {
    assert_eq!(limit(9 * MILLISECOND, || limit(2 * MILLISECOND, || toil(5))), Some(None));
    assert_eq!(limit(2 * MILLISECOND, || limit(9 * MILLISECOND, || toil(5))), None);
    let slow = Entrant::new(1, || limit(u64::MAX, || toil(5)));
    assert_eq!(limit(2 * MILLISECOND, || race(vec![slow])), None);
}

#[test]
fn jobs_after_a_decisive_one_count_for_nothing() {
    for threads in 1..=3 {
        let job = |work| {
            toil(work);
            work
        };
        let outcome =
            Session::new(threads).run(|| (map(vec![3, 7, 1 << 40], job, |&work| work == 7), spent() / MILLISECOND));
        assert_eq!(outcome, Ok((vec![3, 7], 10)));
    }
}

#[test]
fn an_interruption_passes_every_limit() {
    let session = Session::new(2);
    session.interrupt();
    assert_eq!(session.run(|| limit(u64::MAX, || toil(1 << 40))), Err(Interrupted));
}

#[test]
fn restarts_double_reluctantly() {
    assert_eq!((1..=15).map(realqe_work::luby).collect::<Vec<_>>(), [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]);
}
