//! The results as text.

use indicatif::HumanCount;
use knotmesh::Backend;

use super::record::{Crossover, Measurement, Record, Stage, Sweep};
use crate::cli::terminal::{count, duration, rounded, row};

const KEY: &str = "\
Medians after a warm-up. Mv/s: million vertices a second. limit: share of the rate of storing as many
vertices and computing nothing. spread: between the quartiles of the runs.";

pub fn lines(record: &Record) -> Vec<String> {
    let mut lines = vec![format!("knotmesh {}", record.version)];
    lines.extend(record.adapter.iter().map(|adapter| row("gpu", adapter)));
    if let Some(gpu) = record.sweeps[0].cases[0].on(Backend::Gpu) {
        let clock = if gpu.timestamps { "timestamp queries" } else { "the host's clock" };
        lines.push(row("", format_args!("compute is timed by {clock}")));
    }
    lines.extend(record.adapter.iter().map(|adapter| row("api", &adapter.api)));
    lines.push(row("cpu", count(record.threads as u64, "thread")));
    lines.push(row("time", duration(record.seconds)));
    for sweep in &record.sweeps {
        lines.push(String::new());
        lines.extend(sweep_lines(sweep));
    }
    lines.push(String::new());
    lines.extend(KEY.lines().map(String::from));
    lines.push(String::new());
    lines.extend(findings(record));
    lines
}

fn sweep_lines(sweep: &Sweep) -> Vec<String> {
    let rates = rate_columns(["Mv/s", "GB/s", "limit", "spread"].map(String::from));
    let times = time_columns(["upload", "compute", "read-back"].map(String::from));
    let mut lines = vec![
        format!("{}: {}", sweep.title, sweep.work),
        format!("{:33}{:>28}{:>30}{:>30}", "", rule("milliseconds", 26), rule("compute", 27), rule("whole job", 27)),
        format!("  {:<16}{:<15}{times}{rates}{rates}", "", "back end"),
    ];
    for case in &sweep.cases {
        let labels = std::iter::once(case.label.as_str()).chain(std::iter::repeat(""));
        lines.extend(labels.zip(&case.results).map(|(label, result)| result_line(label, result)));
    }
    if !sweep.skipped.is_empty() {
        lines.push(format!("  There was no time for {}: give more --seconds.", sweep.skipped.join(", ")));
    }
    lines
}

fn result_line(label: &str, result: &Measurement) -> String {
    let stages = [result.upload.as_ref(), Some(&result.compute), result.read_back.as_ref()];
    let times =
        time_columns(stages.map(|stage| stage.map_or("-".into(), |it| format!("{:.3}", it.seconds.median * 1e3))));
    let [compute, total] = [&result.compute, &result.total].map(|stage| rate_columns(rates(stage)));
    let verdict = if result.check.passed { "" } else { "  DIFFERS" };
    format!("  {label:<16}{:<15}{times}{compute}{total}{verdict}", result.name())
}

fn rates(stage: &Stage) -> [String; 4] {
    [
        format!("{:.2}", stage.vertices_per_second / 1e6),
        stage.gigabytes_per_second.map_or("-".into(), |rate| format!("{rate:.2}")),
        percent(stage.share_of_limit),
        percent(stage.seconds.spread),
    ]
}

fn time_columns([upload, compute, read_back]: [String; 3]) -> String {
    format!(" {upload:>7} {compute:>9} {read_back:>9}")
}

fn rate_columns([vertices, bytes, share, spread]: [String; 4]) -> String {
    format!(" {vertices:>9} {bytes:>6} {share:>5} {spread:>6}")
}

fn rule(title: &str, width: usize) -> String {
    format!("{:-^width$}", format!(" {title} "))
}

/// The conclusions, a sentence each.
pub fn findings(record: &Record) -> Vec<String> {
    let mut findings = Vec::new();
    if let Some((crossover, gpu)) = record.crossover.as_ref().zip(record.sweeps[0].cases[0].on(Backend::Gpu)) {
        let races = [("With upload and read-back", crossover.total), ("In compute alone", crossover.compute)];
        findings.extend(races.map(|(race, from)| format!("{race}, the {} {}.", gpu.name(), outcome(crossover, from))));
    }
    findings.push(match record.results().filter(|result| !result.check.passed).count() {
        0 => "Every vertex of each last timed run agrees with the reference.".into(),
        wrong => format!("The vertices of {} DIFFER from the reference.", count(wrong as u64, "result")),
    });
    findings.extend(record.notes.iter().cloned());
    findings
}

fn outcome(&Crossover { smallest, largest, .. }: &Crossover, from: Option<u64>) -> String {
    match from {
        Some(_) if smallest == largest => "is faster than the cpu on this job".into(),
        None if smallest == largest => "is slower than the cpu on this job".into(),
        Some(from) if from == smallest => format!("leads the cpu from the smallest job, {}", vertices(from)),
        Some(from) => format!("overtakes the cpu at {}", vertices(from)),
        None => format!("does not overtake the cpu up to {}", vertices(largest)),
    }
}

pub fn vertices(amount: u64) -> String {
    format!("{} {}", HumanCount(amount), if amount == 1 { "vertex" } else { "vertices" })
}

pub fn percent(share: f64) -> String {
    if share < 0.0995 { format!("{:.1}%", share * 100.0) } else { format!("{:.0}%", share * 100.0) }
}

/// Such as "2.5 k" or "310 M".
pub fn short(value: f64) -> String {
    let prefixes = [(1e12, " T"), (1e9, " G"), (1e6, " M"), (1e3, " k")];
    let (size, prefix) = prefixes.into_iter().find(|(size, _)| value >= 0.9995 * size).unwrap_or((1.0, ""));
    rounded(value / size, 3) + prefix
}
