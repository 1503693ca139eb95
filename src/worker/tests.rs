use std::sync::Arc;
use std::time::Duration;

use physics::model::{Element, Parameters};

use super::*;
use crate::export;
use crate::platform::Ticket;
use crate::testing::case;

/// All news up to the end of the last job. Each job is asked for once the one before has news.
fn run(jobs: &[Job]) -> Vec<(Ticket, SolverMessage)> {
    let (sender, woken) = crossbeam_channel::unbounded();
    let wake: Wake = Arc::new(move || _ = sender.send(()));
    let mut worker = NeedleWorker::start(&wake);
    let mut news = Vec::new();
    for (index, &job) in jobs.iter().enumerate() {
        let asked = worker.ask(job);
        let is_enough = |(ticket, message): &(Ticket, SolverMessage)| {
            let is_last_job = index + 1 == jobs.len();
            let ends_job = !matches!(message, SolverMessage::Iterate(..));
            *ticket == asked && (ends_job || !is_last_job)
        };
        while !news.last().is_some_and(is_enough) {
            woken.recv_timeout(Duration::from_secs(120)).expect("the worker wakes the window");
            news.extend(worker.news());
        }
    }
    news
}

#[test]
fn the_time_of_a_result_includes_that_of_its_preview() {
    let parameters = case(|p| p.level = 4);
    let news = run(&[Job::Preview(parameters), Job::Solve(parameters)]);
    let seconds = |(_, news): &(Ticket, SolverMessage)| match news {
        SolverMessage::Solved(sampled, _) => Some(sampled.solution?.seconds),
        _ => None,
    };
    let seconds: Vec<_> = news.iter().filter_map(seconds).collect();
    assert!(seconds[1] > seconds[0], "{seconds:?}");
}

#[test]
fn iterates_stream_before_the_result() {
    let news = run(&[Job::Solve(Parameters::default())]);
    let Some(((_, SolverMessage::Solved(_, history)), iterates)) = news.split_last() else {
        panic!()
    };
    assert!(iterates.len() >= 5);
    assert_eq!(iterates.len(), history.steps.len());
}

#[test]
fn the_newest_request_cancels_the_running_one() {
    let slow = case(|p| (p.element, p.level) = (Element::Triangles, 7));
    let news = run(&[Job::Solve(slow), Job::Solve(Parameters::default())]);
    assert!(matches!(&news[0], (_, SolverMessage::Iterate(started, ..)) if *started == slow));
    let results: Vec<_> =
        news.iter().filter(|(_, news)| matches!(news, SolverMessage::Solved(..))).collect();
    assert!(
        matches!(results[..], [(_, SolverMessage::Solved(sampled, _))] if sampled.answers(&Parameters::default()))
    );
}

#[test]
fn a_panic_in_a_task_becomes_a_message() {
    let (sender, woken) = crossbeam_channel::bounded(1);
    let wake: Wake = Arc::new(move || _ = sender.send(()));
    let mut task = Some(Task::<()>::start::<_, String>(&wake, (), |(), _| panic!("asked to")));
    woken.recv().unwrap();
    assert_eq!(Task::finish(&mut task), Some(Err("asked to".to_owned())));
}

#[test]
fn results_draw_the_same_after_the_way_to_a_web_worker() {
    let marks = "tips = 100 200; 100 240\ntoward = 500 150";
    for text in [
        "colour = stress\nmesh = true\nelement = triangles\ndiagonal = up\npinned.delta = 0.2",
        "needle = best\ntheta = 0.6\nview = profile",
        "needle = forked\ntheta = 0.9\ncolour = energy",
        "view = narrowing\ntip_width = 0.4",
        "view = shape",
        "view = delta\npoints = 3",
        &format!("view = micrograph\npicture = example\n{marks}"),
    ] {
        let (settings, results) = crate::testing::gathered(text);
        let bytes = postcard::to_stdvec(&(&settings, &results)).unwrap();
        let [sent, received] = [(settings, results), postcard::from_bytes(&bytes).unwrap()]
            .map(|(settings, results)| export::bitmap(&settings, &results, 60.0).unwrap());
        assert!(sent.pixels == received.pixels, "{text}");
    }
}
