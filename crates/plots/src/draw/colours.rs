//! The palette.

pub use plotters::style::RGBColor as Colour;

// Okabe and Ito's colours, which colour-blind readers can tell apart.
pub const BLUE: Colour = Colour(0, 114, 178);
pub const ORANGE: Colour = Colour(230, 140, 0);
pub const GREEN: Colour = Colour(0, 158, 115);
pub const BLACK: Colour = Colour(20, 20, 20);
pub const GREY: Colour = Colour(140, 140, 140);
pub const WHITE: Colour = Colour(255, 255, 255);

/// `colour` mixed with white.
pub fn tint(Colour(r, g, b): Colour, strength: f64) -> Colour {
    let [r, g, b] = [r, g, b].map(|c| (255.0 - strength * f64::from(255 - c)) as u8);
    Colour(r, g, b)
}

/// For up to a dozen samples: Okabe and Ito's, then Paul Tol's muted ones.
pub const PALETTE: [Colour; 12] = [
    BLUE,
    ORANGE,
    GREEN,
    Colour(204, 121, 167),
    Colour(86, 180, 233),
    Colour(213, 94, 0),
    BLACK,
    Colour(153, 153, 51),
    Colour(51, 34, 136),
    Colour(136, 34, 85),
    GREY,
    Colour(68, 170, 153),
];
