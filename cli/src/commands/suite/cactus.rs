//! The cactus plot: for each tool, the times of its right answers in rising order.

use std::fmt::Write;

use super::markup::escaped;
use super::results::{Results, Status, excerpt};

/// Okabe and Ito's colours, which the colour-blind can tell apart. Further tools get dashes.
const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
const LEFT: f64 = 70.0;
const RIGHT: f64 = 520.0;
const TOP: f64 = 20.0;
const BOTTOM: f64 = 290.0;

pub(super) fn plot(results: &Results) -> String {
    let curves: Vec<(&str, Vec<f64>)> = (results.tools().into_iter())
        // In a crosscheck, a case without a tool is a problem that could not be read.
        .filter(|tool| tool.is_some() || results.command == "test")
        .map(|tool| {
            let passed = results.of(tool).filter(|case| case.status == Status::Passed);
            let mut decades: Vec<f64> = passed.map(|case| libm::log10(case.seconds.clamp(1e-3, 1e9))).collect();
            decades.sort_by(f64::total_cmp);
            (tool.unwrap_or("realqe"), decades)
        })
        .collect();
    let all = || curves.iter().flat_map(|curve| &curve.1);
    let lowest = all().map(|decade| decade.floor() as i32).min().unwrap_or(-3);
    let highest = all().map(|decade| decade.ceil() as i32).fold(lowest + 1, i32::max);
    let most = curves.iter().map(|curve| curve.1.len()).fold(1, usize::max);
    let x = |count: usize| LEFT + (RIGHT - LEFT) * count as f64 / most as f64;
    let y = |decade: f64| BOTTOM - (BOTTOM - TOP) * (decade - f64::from(lowest)) / f64::from(highest - lowest);

    let height = (40 + 20 * curves.len()).max(340);
    let mut svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 760 {height}" width="760" height="{height}" font-family="sans-serif" font-size="13">
<title>The time of each right answer, in rising order</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="{}" y="330" text-anchor="middle">right answers</text>
<text transform="translate(16 {}) rotate(-90)" text-anchor="middle">seconds for each</text>
"##,
        (LEFT + RIGHT) / 2.0,
        (TOP + BOTTOM) / 2.0
    );
    for decade in lowest..=highest {
        let (y, seconds) = (y(decade.into()), 10f64.powi(decade));
        _ = writeln!(svg, r##"<path d="M{LEFT} {y:.1}H{RIGHT}" stroke="#ddd"/>"##);
        _ = writeln!(svg, r#"<text x="{}" y="{:.1}" text-anchor="end">{seconds}</text>"#, LEFT - 8.0, y + 4.0);
    }
    let mut spacings = (0..).flat_map(|power| [1, 2, 5].map(|digit| digit * 10usize.pow(power)));
    for count in (0..=most).step_by(spacings.find(|spacing| most / spacing <= 8).unwrap_or(most)) {
        _ = writeln!(svg, r##"<path d="M{:.1} {BOTTOM}v5" stroke="#555"/>"##, x(count));
        _ = writeln!(svg, r#"<text x="{:.1}" y="{}" text-anchor="middle">{count}</text>"#, x(count), BOTTOM + 19.0);
    }
    _ = writeln!(svg, r##"<path d="M{LEFT} {TOP}V{BOTTOM}H{RIGHT}" stroke="#555" fill="none"/>"##);
    for (place, (tool, decades)) in curves.iter().enumerate() {
        let (colour, dashes) = (COLOURS[place % COLOURS.len()], 3 * (place / COLOURS.len()));
        let points: Vec<(f64, f64)> = (1..).zip(decades).map(|(count, &decade)| (x(count), y(decade))).collect();
        let line: Vec<String> = points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
        let legend = TOP + 20.0 * place as f64;
        _ = writeln!(svg, r#"<g stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}" fill="none">"#);
        _ = writeln!(svg, r#"<polyline points="{}"/><path d="M{} {legend}h24"/></g>"#, line.join(" "), RIGHT + 20.0);
        for (x, y) in points.iter().filter(|_| most <= 60 || points.len() == 1) {
            _ = writeln!(svg, r#"<circle cx="{x:.1}" cy="{y:.1}" r="3" fill="{colour}"/>"#);
        }
        let label = format!("{} ({})", escaped(&excerpt(tool, 18)), decades.len());
        _ = writeln!(svg, r#"<text x="{}" y="{}">{label}</text>"#, RIGHT + 52.0, legend + 4.0);
    }
    svg + "</svg>\n"
}
