//! The plan for spike times: their columns and their bins. `trains` follows it.

use super::request::{Request, refuse};
use crate::caveat::doubt;
use crate::cells::{Exact, Numbers, vocabulary};
use crate::plan::{Bins, Plan, Sums, Table, Task};
use crate::{Cause, Choice, Decimal, Error, Options};

pub fn plan(request: &Request) -> Result<Plan, Error> {
    let (head, options) = (request.head, request.options);
    let Some(bin) = &options.bin else {
        let choices = vec![Choice::new(&[("bin", "0.02")], "a bin is 20 ms wide")];
        return Err(
            Cause::Ambiguous("spike times need the width of a time bin".into(), choices).into()
        );
    };
    let (bins, (unit, time)) = (bins(bin, options)?, columns(request)?);
    if let Some(unit) = unit.filter(|_| !options.drop.is_empty()) {
        let without = [("where", &format!("{}!={}", head.label(unit), options.drop.join(","))[..])];
        let flags = Choice::new(&without, "").flags();
        return Err(refuse(&format!(
            "--drop would take out whole bins; to leave out units, give {flags}"
        )));
    }
    let units =
        unit.map_or("one unit".into(), |unit| format!("units in column {}", head.label(unit)));
    let how = format!("{units} and times in column {}, in bins of {bin}", head.label(time));
    let numbers = Numbers::of_times(head.values(time), options.decimal);
    let table = Table {
        sums: Sums::None,
        numbers,
        ..request.table(unit.into_iter().collect(), vec![time])
    };
    let mut plan = request.plan(Task::Spikes(bins), table, "spike times", how);
    let is_coarse = head.is_whole(time)
        && bins.seconds_each < 1.0
        && head.numbers(time).any(|time| time > 100.0);
    if is_coarse && options.sampling_rate.is_none() {
        let choices = [("30000", "they are ticks at 30 kHz"), ("1000", "they are milliseconds")];
        let choices =
            choices.map(|(rate, meaning)| Choice::new(&[("sampling-rate", rate)], meaning));
        plan.caveats.push(doubt(
            "ticks",
            "the times are all whole numbers, and were taken as seconds",
            choices,
        ));
    }
    Ok(plan)
}

fn bins(bin: &str, options: &Options) -> Result<Bins, Error> {
    let number = |flag: &str, text: &str, is_positive: bool| {
        let number =
            Exact::parse(text.trim(), Decimal::Point).filter(|x| x.digits > 0 || !is_positive);
        number.ok_or_else(|| {
            let sign = if is_positive { "positive " } else { "" };
            let unit = if flag == "sampling-rate" {
                "hertz, such as 30000"
            } else {
                "seconds, such as 0.02"
            };
            refuse(&format!("--{flag} needs a {sign}number of {unit}"))
        })
    };
    let rate = number("sampling-rate", options.sampling_rate.as_deref().unwrap_or("1"), true)?;
    let ticks = |flag, text: &str, is_positive| {
        number(flag, text, is_positive)?.times(rate).ok_or(Error::from(Cause::Overflow))
    };
    let [start, stop] = [("start", &options.start), ("stop", &options.stop)]
        .map(|(flag, text)| text.as_deref().map(|text| ticks(flag, text, false)).transpose());
    let (width, start) = (ticks("bin", bin, true)?, start?);
    let count = stop?.map(|stop| {
        let count = start
            .map_or(Some(stop), |start| stop.minus(start))
            .and_then(|length| length.floor_over(width));
        count
            .filter(|&count| count > 0)
            .ok_or_else(|| refuse("--stop must be at least one bin after the start"))
    });
    Ok(Bins {
        width,
        start,
        count: count.transpose()?,
        labels: 0,
        seconds_each: width.as_float() / rate.as_float(),
    })
}

/// The column of units, unless there is just one unit, and that of times.
fn columns(request: &Request) -> Result<(Option<usize>, usize), Error> {
    let (head, columns) = (request.head, request.chosen()?);
    let headed: Vec<usize> =
        request.format.needs.iter().filter_map(|list| head.named(list).pop()).collect();
    let is_time = |c: usize| {
        vocabulary::is_in(vocabulary::TIMES, &head.names[c])
            || (head.is_numeric[c] && !head.is_whole(c))
    };
    let (unit, time) = match (&columns[..], &headed[..]) {
        (&[time], _) => return Ok((None, time)),
        (&[unit, time], _) if !request.columns.is_empty() => return Ok((Some(unit), time)),
        (&[_, _], &[unit, time]) => (unit, time),
        (&[a, b], _) if !head.is_numeric[b] || (is_time(a) && !is_time(b)) => (b, a),
        (&[a, b], _) => (a, b),
        (_, &[unit, time]) => {
            let pair = [("column", head.list(&[unit]) + "," + &head.label(time))];
            let choices = vec![Choice {
                options: pair.into(),
                meaning: "those are the units and the times".into(),
            }];
            return Err(Cause::Ambiguous(
                "the spikes have more columns than a unit and a time".into(),
                choices,
            )
            .into());
        }
        _ => {
            return Err(refuse(
                "give the two columns of spikes as --column UNIT,TIME, and any column of trials as --cluster or --by",
            ));
        }
    };
    if head.is_numeric[unit] && !head.is_whole(unit) {
        return Err(refuse("both columns hold times, but each row must be a unit and a time"));
    }
    Ok((Some(unit), time))
}
