//! Any character, as commands that show it and do nothing else.

use unicode_normalization::char::{decompose_canonical, decompose_compatible};

/// Each is a character and what stands for it in math mode.
const MATH: &str = r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta
    ϑ\vartheta ι\iota κ\kappa λ\lambda μ\mu ν\nu ξ\xi οo π\pi ρ\rho σ\sigma ς\varsigma τ\tau
    υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma
    Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX
    << >> || {\{ }\} \\backslash ⊢\vdash ⊣\dashv ⊨\models →\rightarrow ←\leftarrow
    ↔\leftrightarrow ⇒\Rightarrow ⇐\Leftarrow ⇔\Leftrightarrow ⟹\Longrightarrow ⟶\longrightarrow
    ⟾\rmlsteps ↦\mapsto ↑\uparrow ↓\downarrow ⇑\Uparrow ⇓\Downarrow ⇝\leadsto
    ∀\forall ∃\exists ¬\neg ∧\wedge ∨\vee ⊤\top ⊥\bot □\square ∅\emptyset ∈\in ∉\notin ⊂\subset
    ⊆\subseteq ⊃\supset ⊇\supseteq ⊑\sqsubseteq ∪\cup ∩\cap ⊔\sqcup ⊓\sqcap ⊎\uplus ⊕\oplus
    ⊗\otimes ≠\neq ≤\leq ≥\geq ≡\equiv ≈\approx ≅\cong ≃\simeq ≺\prec ≼\preceq ≻\succ ≽\succeq
    ⊒\sqsupseteq ⊏\sqsubset ⊐\sqsupset ⊲\vartriangleleft ⊳\vartriangleright ∼\sim ×\times ÷\div ±\pm −- ·\cdot ∘\circ •\bullet
    ∞\infty ∂\partial ∑\Sigma ∏\Pi √\surd …\ldots ⟨\langle ⟩\rangle ⟦[\![ ⟧]\!] ′{}' °{}^\circ
    ¹{}^1 ²{}^2 ³{}^3 ₀{}_0 ₁{}_1 ₂{}_2 ₃{}_3 ₄{}_4 ₅{}_5 ₆{}_6 ₇{}_7 ₈{}_8 ₉{}_9 ℓ\ell ℕ\mathbb{N}
    ℤ\mathbb{Z} ℚ\mathbb{Q} ℝ\mathbb{R} §\mathsection ¶\mathparagraph †\dagger ✓\checkmark «\ll »\gg";
/// The same for text mode.
const TEXT: &str =
    r"ß\ss æ\ae Æ\AE œ\oe Œ\OE ø\o Ø\O ł\l Ł\L ı\i –-- —--- ‘` ’' “`` ”'' „,, ¡!` ¿?`";
const ACCENTS: &str = "\u{300}` \u{301}' \u{302}^ \u{303}~ \u{304}= \u{306}u \u{307}. \u{308}\" \
    \u{30a}r \u{30b}H \u{30c}v \u{323}d \u{327}c";
/// The font `wncyr10`, in its own order.
const CYRILLIC: &str = "ЊЉЏЭІЄЂЋњљџэієђћЮЖЙЁѴѲЅЯюжйёѵѳѕя                                 \
    АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ   ЬЪ абцдефгхијклмнопчрстувщшыз   ьъ";

/// In the typewriter font, which `is_literal` text is set in, every space counts.
pub fn escaped(text: &str, is_literal: bool) -> String {
    let mut latex = String::new();
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            ' ' | '\t' => latex.push('~'),
            '#' | '%' | '&' => latex.extend(['\\', character]),
            '"' | '$' | '^' | '~' | '`' => latex += &typewriter(character),
            '\\' | '{' | '}' | '_' if is_literal => latex += &typewriter(character),
            '<' | '>' | '|' if is_literal => latex.push(character),
            '_' => latex += "\\_",
            // Two would make a ligature.
            '-' | '\'' if characters.peek() == Some(&character) => {
                latex.extend([character, '\\', '/'])
            }
            _ if character.is_ascii_graphic() && !"<>|{}\\".contains(character) => {
                latex.push(character)
            }
            _ => {
                latex += &command(character)
                    .unwrap_or_else(|| format!("\\rmlchar{{{:04X}}}", character as u32))
            }
        }
    }
    latex
}

/// Whether it is shown by its number.
pub fn is_missing(character: char) -> bool {
    !matches!(character, ' '..='~') && command(character).is_none()
}

fn typewriter(character: char) -> String {
    format!("\\rmlascii{{{}}}", character as u32)
}

fn command(character: char) -> Option<String> {
    if character.is_ascii_alphanumeric() {
        return Some(character.into());
    } else if character.is_whitespace() {
        return Some("~".to_owned());
    } else if let Some(math) = entry(MATH, character) {
        return Some(format!("${math}$"));
    } else if let Some(text) = entry(TEXT, character) {
        return Some(format!("{{\\rmfamily{text}}}"));
    } else if let Some(slot) = CYRILLIC.chars().position(|letter| letter == character) {
        return Some(format!("\\rmlcyr{{{slot}}}"));
    }
    let (mut parts, mut plain) = (Vec::new(), Vec::new());
    decompose_canonical(character, |part| parts.push(part));
    decompose_compatible(character, |part| plain.push(part));
    match (&parts[..], &plain[..]) {
        (&[letter, accent], _) if letter.is_ascii_alphabetic() => {
            let letter = if letter == 'i' { "\\i".to_owned() } else { letter.into() };
            let accent = entry(ACCENTS, accent)?;
            // The typewriter font has other signs in the places of these two.
            let font = if matches!(accent, "." | "H") { "\\rmfamily" } else { "" };
            Some(format!("{{{font}\\{accent}{{{letter}}}}}"))
        }
        (_, &[variant]) if variant != character && variant.is_alphabetic() => command(variant),
        _ => None,
    }
}

fn entry(table: &'static str, character: char) -> Option<&'static str> {
    table.split_ascii_whitespace().find_map(|entry| entry.strip_prefix(character))
}
