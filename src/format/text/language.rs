//! How surprising a character is in each language, between the two beside it.
//!
//! The costs are rough estimates in bits, and the lists of common characters are model-written.
//! docs/names.md says how well they do.

pub(super) type Bits = u32;

#[derive(Clone, Copy, Debug)]
pub(super) enum Language {
    Western,
    Cyrillic,
    Japanese,
    Simplified,
    Traditional,
    Korean,
}

/// A character that nobody would put in a name.
const JUNK: Bits = 16;
/// The same, where it takes two bytes.
const WIDE_JUNK: Bits = 26;

impl Language {
    /// The cost of the middle character, which is stored as `bytes`.
    pub fn cost(self, around: [char; 3], bytes: &[u8]) -> Bits {
        let [before, c, after] = around;
        // ASCII has a price too, since one code page takes it as half of a character.
        if c.is_ascii() {
            return if c.is_ascii_alphanumeric() || " ._-()".contains(c) { 4 } else { 9 };
        }
        let code = bytes.iter().fold(0, |code, &byte| code << 8 | u32::from(byte));
        let wide = match self {
            Self::Western => return western(around),
            Self::Cyrillic => return cyrillic(around),
            Self::Japanese => japanese(c, code),
            Self::Simplified => simplified(c, code),
            Self::Traditional => traditional(c, code),
            Self::Korean => korean(c, code),
        };
        // Inside a Latin word, it is more likely an accented letter and its neighbour.
        let touching = |other: char| match other {
            'a'..='z' => 7,
            'A'..='Z' => 4,
            _ => 0,
        };
        wide + touching(before) + touching(after)
    }
}

fn lower(c: char) -> char {
    c.to_lowercase().next().unwrap_or(c)
}

/// A capital seldom stands inside a word of small letters. DOS has no capital for many accented
/// letters, so the opposite is no surprise.
fn case_change([before, c, after]: [char; 3]) -> Bits {
    let is_inside = before.is_lowercase() || (before.is_uppercase() && after.is_ascii_lowercase());
    if c.is_uppercase() && is_inside { 7 } else { 0 }
}

fn symbol([before, c, after]: [char; 3]) -> Bits {
    // Languages differ on which way round these go.
    if matches!(c, '«' | '»') && !(before.is_alphabetic() && after.is_alphabetic()) {
        return 6;
    }
    let may_lead_a_word = "°µ¿¡´‘’“–—№".contains(c) || (c == '·' && lower(before) == 'l');
    let may_end_one = "ºª£¢¥§½¼²±©®€”…·".contains(c);
    let crowded = if before.is_ascii() { 0 } else { 3 };
    crowded + if may_lead_a_word || (may_end_one && !after.is_alphabetic()) { 9 } else { JUNK }
}

fn western(around: [char; 3]) -> Bits {
    let [before, c, after] = around;
    let letter = match lower(c) {
        'é' | 'ä' | 'ö' | 'ü' | 'å' | 'ß' => 4,
        'á' | 'à' | 'ã' | 'ç' | 'è' | 'í' | 'ñ' | 'ó' | 'æ' | 'ø' => 5,
        'â' | 'ê' | 'ë' | 'î' | 'ï' | 'ì' | 'ô' | 'ò' | 'õ' | 'ú' | 'û' | 'ù' | 'ð' => {
            6
        }
        'ý' | 'þ' | 'ÿ' | 'œ' => 9,
        _ => return symbol(around),
    };
    if !before.is_ascii() && continues_a_recital(before, c) {
        return letter;
    }
    let is_usual_pair = ["çã", "çõ", "ää", "öö", "öß", "üß", "ée", "éé", "ñí", "ñó", "çà"]
        .iter()
        .any(|pair| pair.chars().eq([lower(before), lower(c)]));
    let crowded = if before.is_ascii() || is_usual_pair { 0 } else { 4 };
    let apart = if before.is_ascii_alphabetic() || after.is_ascii_alphabetic() { 0 } else { 3 };
    // The bytes of these two are `á` and `ä` in Windows-1252.
    let misplaced = match c {
        'ß' if before.is_ascii_alphabetic() && !"aeiou".contains(lower(before)) => 9,
        'õ' if lower(after) != 'e' => 4,
        _ => 0,
    };
    letter + crowded + apart + misplaced + case_change(around)
}

/// People name a file with their language's own letters in a row, to see whether those survive.
fn continues_a_recital(before: char, c: char) -> bool {
    const ROWS: &str = "äöüßä üöäü üä åäöå æøå éèàçé éàèìòù àéèêë éçàâç áéíóúñ âêîôû äëïö";
    let pair = (lower(before), lower(c));
    let is_other_case = pair.0 == pair.1 && before != c;
    is_other_case || ROWS.chars().zip(ROWS.chars().skip(1)).any(|listed| listed == pair)
}

fn cyrillic(around: [char; 3]) -> Bits {
    let [before, c, after] = around;
    let (last, this) = (lower(before), lower(c));
    let letter = match this {
        'о' | 'е' | 'а' | 'и' | 'н' | 'т' => 3,
        'с' | 'р' | 'в' | 'л' | 'к' | 'і' => 4,
        'м' | 'д' | 'п' | 'у' | 'я' | 'ы' | 'ь' => 5,
        'г' | 'з' | 'б' | 'ч' | 'й' | 'ф' => 6,
        'х' | 'ж' | 'ш' | 'ю' | 'ц' => 7,
        'щ' | 'э' | 'ё' | 'ъ' | 'ї' | 'є' => 8,
        'ў' | 'ґ' | 'ј' | 'љ' | 'њ' | 'ћ' | 'ђ' => 11,
        _ => return symbol(around),
    };
    let is_vowel = |c| "аеёиоуыэюяіїє".contains(c);
    let follows_letter = !before.is_ascii() && before.is_alphabetic();
    let sequence = match this {
        'ь' | 'ы' | 'ъ' if !follows_letter || is_vowel(last) => 8,
        'й' if !is_vowel(last) => 6,
        _ if follows_letter && is_vowel(this) == is_vowel(last) => 1,
        _ => 0,
    };
    let shouting = Bits::from(c.is_uppercase() && follows_letter);
    let touching = |other: char| if other.is_ascii_alphabetic() { 8 } else { 0 };
    let alone = if before.is_ascii() && after.is_ascii() { 3 } else { 0 };
    letter + sequence + shouting + alone + case_change(around) + touching(before) + touching(after)
}

/// Each standard puts its commoner ideographs first, so a character's code says much about it.
fn japanese(c: char, code: u32) -> Bits {
    match (c, code) {
        ('ぁ'..='ん' | 'ァ'..='ヴ' | 'ー', _) => 7,
        ('ｦ'..='ﾟ', _) => 8,
        _ if is_wide_punctuation(c) => 10,
        _ if JAPANESE.contains(c) => 9,
        (_, 0x889f..=0x9872) => 13,
        (_, 0x989f..=0xeaa4) => 20,
        _ => WIDE_JUNK,
    }
}

fn simplified(c: char, code: u32) -> Bits {
    match code.to_be_bytes() {
        _ if is_wide_punctuation(c) => 10,
        _ if SIMPLIFIED.contains(c) => 9,
        [0, 0, 0xb0..=0xd7, 0xa1..=0xfe] => 13,
        [0, 0, 0xd8..=0xf7, 0xa1..=0xfe] => 18,
        // Chinese systems hold Japanese and traditional names too.
        _ if matches!(c, 'ぁ'..='ヴ') || TRADITIONAL.contains(c) => 15,
        _ if matches!(c, '一'..='龥') => 22,
        _ => WIDE_JUNK,
    }
}

fn traditional(c: char, code: u32) -> Bits {
    match code {
        _ if is_wide_punctuation(c) => 10,
        _ if TRADITIONAL.contains(c) => 9,
        0xa440..=0xc67e => 14,
        0xc940..=0xf9d5 => 21,
        _ => WIDE_JUNK,
    }
}

fn korean(c: char, code: u32) -> Bits {
    match code.to_be_bytes() {
        _ if is_wide_punctuation(c) => 12,
        _ if KOREAN.contains(c) => 7,
        [0, 0, 0xb0..=0xc8, 0xa1..=0xfe] => 14,
        [0, 0, 0xca..=0xfd, 0xa1..=0xfe] => 20,
        _ => WIDE_JUNK,
    }
}

fn is_wide_punctuation(c: char) -> bool {
    matches!(c, '０'..='９' | 'Ａ'..='Ｚ' | '①'..='⑩')
        || "\u{3000}、。，・·：！？（）［］【】「」『』《》“”～－＿々★☆".contains(c)
}

const JAPANESE: &str = "\
    日本人年月大中小新会社国時分上下前後出入見行生学校名前文字書類資料写真画像動音楽曲表示\
    一覧予定報告議事録説明設計仕様図面請求積契約注納品申込届案内連絡先住所電話番号情管理作\
    成業務用紙式問題解答試験結果発売価格金額合計算集第回版最終更変旧背景素材実験研究論読取\
    扱地東京都市県区部課員者方法使手順自己通信場体全重要確認保存元高度数点物語英和家子女";

const SIMPLIFIED: &str = "\
    的一是不了在人有我他这个们中来上大为和国地到以说时要就出会可也你对生能而子那得于着下自\
    之年过发后作里用道行所然家种事成方多经么去法学如都同现当没动面起看定天分还进好小部其些\
    主样理心她本前开但因只从想实日者意无力它与长把机十民第公此已工使情明性知全三又关点正业\
    外将两高间由问很最重并物手应向头文体政美相见被利什二等产或新己制身果加西斯月话合回特代\
    内信表化老给世位次度门任常先海通教儿原东声提立及比员解水名真论处走义各入几口认条平系气\
    题活尔更别打女变四神总何电数安少报才结反受目太量再感建务做接必场件计管期市直资命山金指\
    克许统区保至队形社便空决治展马科司五基书非则听白界达光放强即像难且权思王象完设式色路记\
    南品住告类求据程北边张该交规万取拉格望觉术领共确传师观清今切院识候带导争运飞风步改收根\
    干造言联持组每济车亲极林服快办议往元英士证近失转夫令准布始存未远台单影具罗字爱流备连调\
    深商算质团集百需价花华城石级整府离况亚请技际约示复病息究线火断精满支视消越器容照须九增\
    研写称企八功包片史委查轻易早曾除农找装广显李标谈图念六引历首医局突专费号另周较注语考落\
    青随选列红响推势参希古众构房半节土投某案黑维划致陈律足态护七兴派验责营星章音志底站例防\
    族供效续施留讲型料终答紧黄绝察母京段依批群项故按河米围江织害双境客纪采举父密低朝友止细\
    千值男钱网热助育属坐帝限船职速乐否毛状率独球般普校苦创假久错承印晚试股预阳若微继送急血\
    素药适波夜省初喜卫源食险待述陆习置居财环排福纳欢雷警获模充负云停木游龙树层射略简卷背夹\
    档录频载软附份稿课册码版副歌曲库销售户测检申汇税票绩词典封桌截屏幕板材签订培训招审核";

const TRADITIONAL: &str = "\
    的一是不了在人有我他這個們中來上大為和國地到以說時要就出會可也你對生能而子那得於下自之\
    年過發後作用道行所然家種事成方多經去法學如都同現當動面起看定天分進好小部其主樣理心本前\
    開因從想實日者意無力與長機十民第公此已工使情明性知全三關點正業外將高間由問最重物手應文\
    體政美相見利二等產新制果加西斯月話合回特代內信表化世位次度門任常先海通教原東聲提立及比\
    員解水名真論處義各入口認條平系氣題活爾更別女變四總電數安報結目量建務接場件計管期市資山\
    金指克統區保形社空展馬科司五基書非白界達光像完設式色路記南品告類求據程北規取拉格術傳師\
    清院識導運風改收言聯組車林服辦議元英證轉布存台臺單影具字愛備連調商算集價華級亞請技際約\
    示息究線視器容照研寫功包片史查裝標圖歷專費號注語考選列參節案劃驗章音站例效講型料答客網\
    樂校印試預習財環模遊戲簡背景檔夾錄頻載軟附份稿課冊碼版副歌曲庫銷售戶測檢申票績封桌畫灣";

const KOREAN: &str = "\
    이다는의에을하가고지기사로한서리자를은도대시인정수어나일아부상스전해들적구보있제국주라\
    과장으만소성것동여원우마그게화문계면위공조연경비학내신생개미유회트요드용세무치관모실중\
    거오발선진물방명식통파교안바업연음분결재간영운러르터없합법프크포설록표본행단체저매산종\
    료목차진첨약견획역력작성최새폴더림악글번호출입금월년말습험제품객판양청증명논강노래테버\
    전메뉴얼배운데디타코레카키토니네루브피페티미편집백남북울민반복감건검격견결경곡광권규근\
    급김날내녹늘능담답당독등람량련령류름릭립망머먼및박받변별병복봄불블빈살삼색석속손송순술\
    승심알압애야언얼열예온와완외움웹육응임잡점접좌준즈증직질참창책처천초총추축충취친컴클탈\
    태택텍템투특팀평플필함항행향허현협형혼홈확환활황효후휴";
