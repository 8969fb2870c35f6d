"""What laboratories call each quantity, in English, German and Chinese.

A heading means a term when it holds one of the term's `words` and nothing else but more of them,
its `companions` and the FILLERS. Words are lower case, without spaces, with Greek spelled out,
umlauts as ae, oe and ue, and in simplified script. "Effective" (or a prime) and "excess" (or a Δ)
are taken out of the heading first, and must agree with the term; None accepts either.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Term:
    name: str
    dimension: str
    words: str
    companions: str = ""
    effective: bool | None = False
    excess: bool | None = False
    vague: bool = False
    """A vague term gives way to a heading that is more exact."""


FILLERS = """
    measured corrected corr average avg mean applied current cumulative accumulated value values
    reading readings total of the at in specimen sample gemessen gemessene korrigiert korrigierte
    korr mittlere gesamt der des proben probe 实测 平均 累计 累积 校正 修正 后 读数 值 量 总 试样
"""

_PAIRS = """
    壓压 應应 變变 軸轴 圍围 時时 間间 載载 試试 樣样 體体 編编 號号 階阶 級级 數数 環环 滲渗 係系
    徑径 積积 讀读 錶表 計计 總总 結结 豎竖 額额 靜静 經经 歷历 過过 週周 動动 縮缩 壞坏 後后 實实
    測测 側侧 頻频 驗验 沈沉 隨随 離离 長长 斷断 單单 餘余 殘残 迴回 縱纵 稱称 鐘钟 終终 穩稳 對对 氣气 層层
"""
SIMPLIFIED = {ord(pair[0]): pair[1] for pair in _PAIRS.split()}

_AXIAL = "axial axiale vertical vert vertikal vertikale normal a v z 轴向 竖向 垂直 纵向"
_FAILURE = "failure peak max maximum f bruch beim im 破坏 峰值 时"
_STRESS = "stress pressure press spannung spg druck 应力 压力 压"
_PORE = """
    u uf uw ub ud pwp pp pore porepressure porepress porewaterpressure porewater porenwasserdruck
    porenwasser porenwass porendruck pwd 孔隙水压 孔隙压 孔压 孔隙水应力 空隙水压
"""
_PORE_COMPANIONS = f"{_FAILURE} base residual cyclic w 力 残余 动"
_MAJOR = """
    sigma1 sigma1f sig1 s1 sigmaa sigmav axialstress verticalstress majorprincipalstress
    majorstress axialspannung axialespannung axialspg vertikalspannung vertikalespannung
    大主应力 最大主应力 第一主应力 轴向应力 轴向总应力 轴压
"""
_MINOR = """
    sigma3 sigma3f sig3 s3 sigmar sigmah cell confining radialstress radialpressure chamberpressure
    lateralstress lateralpressure horizontalstress minorprincipalstress zelldruck zellendruck
    minorstress conf confinement cp seitendruck manteldruck radialspannung radialespannung radialspg
    radialdruck horizontalspannung horizontalespannung 围压 周围压 小主应力 最小主应力 第三主应力
    径向应力 侧压 侧向压 室压 围束压
"""
_STRAIN = "strain epsilon eps epsa ea e1 dehnung 应变"
_MOVEMENT = """
    settlement displacement disp deformation compression deflection shortening dial lvdt setzung
    stauchung weg verschiebung verformung zusammendrueckung messuhr 沉降 沉陷 变形 位移 压缩 百分表
    千分表 量表 测微表
"""
_MOVEMENT_COMPANIONS = f"{_AXIAL} gauge gage ablesung s d h l delta load step stage final end"
_HEIGHT = "height length thickness h l hoehe laenge dicke 高度 厚度"
_INITIAL = "initial start starting 0 o i anfangs anfang ausgangs einbau 初始 起始 天然"
_VOIDS = "e voidratio voidsratio porenzahl porenziffer 孔隙比 空隙比"
_ORDINAL = "number no nr num id name ref nummer bezeichnung 编号 号 名称"

SPECIMEN = [
    Term("specimen", "label", "specimen sample test probe versuch 试样 土样 试件 试体", _ORDINAL),
]
STAGE = [
    Term(
        "stage",
        "label",
        "stage phase step increment stufe abschnitt 阶段 级",
        f"{_ORDINAL} test load loading last versuchs 加载 荷载 试验 数",
    ),
]
_TIME = "time t elapsed duration zeit dauer 时间 历时"
TIME = [
    Term(
        "time",
        "time",
        _TIME,
        "since start stage step load loading increment from verstrichene versuchs belastungs "
        "laststufe 经过 固结 加载 压密",
        excess=None,
    ),
    Term(
        "time",
        "time",
        f"{_TIME} timestamp datetime date/time datum/zeit uhrzeit zeitstempel 时刻",
        "since start test date and clock datum 日期",
        vague=True,
    ),
]
_DEVIATOR = [
    Term(
        "q",
        "stress",
        """q qf deviator deviatoric devstress sigma1sigma3 s1s3 sigmad stressdifference
        spannungsdifferenz differenzspannung 偏应力 偏差应力 主应力差 轴差应力""",
        f"{_FAILURE} {_STRESS} principal haupt cambridge cyclic ische",
        effective=None,
    ),
    Term("q", "stress", "deviator deviatoric", f"{_FAILURE} {_STRESS} sigma d", excess=True),
    Term("q", "stress", "sigma sigmad", _FAILURE, excess=True, vague=True),
]
_PORE_PRESSURES = [
    Term("u", "stress", _PORE, _PORE_COMPANIONS),
    Term("du", "stress", f"{_PORE} du duf ue epwp epp", _PORE_COMPANIONS, excess=True),
    Term("du", "stress", "du duf ue epwp epp", f"{_PORE} {_PORE_COMPANIONS}"),
]
_MEAN = [
    Term(
        "p_eff",
        "stress",
        "p pf meanstress meanprincipalstress meannormalstress mittlerespannung 平均应力 平均主应力",
        f"{_FAILURE} cambridge",
        effective=True,
    ),
]
_CONSOLIDATION = [
    Term(
        "sigma_c",
        "stress",
        """sigmac sigma3c sigma0 sigma30 sigmav0 sigmavc consolidationpressure consolidationstress
        konsolidationsspannung konsolidierungsspannung konsolidationsdruck 固结压力 固结应力
        固结围压 压密压力 压密应力""",
        _INITIAL,
        effective=None,
    ),
    Term(
        "sigma_c",
        "stress",
        "p0 pc initialconfining initialstress initialmeanstress initialcell 初始围压 初始应力",
        f"{_STRESS} sigma3",
        effective=True,
    ),
]
_CELL = [
    Term("sigma_3", "stress", _MINOR, f"{_FAILURE} {_STRESS} sigmac 力"),
    Term("sigma_3_eff", "stress", _MINOR, f"{_FAILURE} {_STRESS} 力", effective=True),
    Term(
        "back_pressure",
        "stress",
        """backpressure bp u0 ui initialporepressure initialporewaterpressure initialpwp gegendruck
        saettigungsdruck 反压 反水压 初始孔压""",
        "力",
    ),
]
_OEDOMETER_STRESS = [
    Term(
        "stress",
        "stress",
        f"{_STRESS} sigma sig sv p load loading auflast belastung last 荷载 荷重 载重",
        f"{_AXIAL} consolidation konsolidations 1 c vc i end final 固结 压密 各级",
        effective=None,
    ),
]
_COMPRESSION = [
    Term("e", "ratio", _VOIDS, "end final after increment primary eop 100 f i ei 稳定 压缩 最终"),
    Term("settlement", "length", f"{_MOVEMENT} s d dh delta", _MOVEMENT_COMPANIONS, excess=None),
    Term("settlement", "length", _HEIGHT, excess=True),
    Term("height", "length", _HEIGHT, "end final"),
    Term("strain", "ratio", f"{_STRAIN} {_MOVEMENT} ev", f"{_AXIAL} 1 bez ogene s", effective=None),
    Term("settlement", "length", "reading gauge gage ablesung 读数", "final end", vague=True),
]

TRIAXIAL = [
    *SPECIMEN,
    *STAGE,
    *_DEVIATOR,
    Term("sigma_1", "stress", _MAJOR, _FAILURE),
    Term("sigma_1_eff", "stress", _MAJOR, _FAILURE, effective=True),
    *_CELL,
    *_CONSOLIDATION,
    *_MEAN,
    *_PORE_PRESSURES,
    Term(
        "force", "force", "force load kraft last 力 荷载 荷重", f"{_AXIAL} cell deviator ram f p 轴"
    ),
    Term("force", "force", "f", vague=True),
    Term("displacement", "length", f"{_MOVEMENT} dh dl", _MOVEMENT_COMPANIONS, excess=None),
    Term("displacement", "length", _HEIGHT, excess=True),
    Term("strain", "ratio", f"{_STRAIN} {_MOVEMENT}", f"{_AXIAL} {_FAILURE} 1"),
]
OEDOMETER = [
    *SPECIMEN,
    *_OEDOMETER_STRESS,
    Term("stress", "stress", "laststufe spannungsstufe 荷载级 压力级", "别", vague=True),
    *_COMPRESSION,
    Term(
        "settlement_increment",
        "length",
        "incrementalsettlement settlementincrement incrementalcompression teilsetzung 本级变形",
    ),
    Term(
        "k",
        "speed",
        "k kf kv permeability hydraulicconductivity durchlaessigkeit 渗透系数 透水系数",
        "coefficient vertical sbeiwert skoeffizient wasser 20",
    ),
]
LOAD_STEP = [*SPECIMEN, *STAGE, *TIME, *_COMPRESSION, *_OEDOMETER_STRESS]
CYCLIC = [
    *SPECIMEN,
    Term(
        "cycle",
        "count",
        "n cycle cycles ncyc zyklus zyklen lastwechsel 振次 周次 循环 周数 圈数 振动次数",
        f"{_ORDINAL} count load loading last zahl anzahl 次数 数 振动 加载",
    ),
    Term(
        "r_u",
        "ratio",
        """ru ppr porepressureratio porewaterpressureratio pwpratio epwpratio
        porenwasserdruckverhaeltnis porendruckverhaeltnis 孔压比 孔隙水压力比 孔隙水压比 孔隙压力比""",
        "residual 残余 动",
        excess=None,
    ),
    Term("r_u", "ratio", "u/sigma du/sigma ud/sigma u/p0", "ru c 0 o v vc vo 3", None, None),
    *_PORE_PRESSURES,
    *_DEVIATOR,
    Term("q", "stress", "tau shearstress schubspannung 剪应力 动应力", "cyclic 动", vague=True),
    *_CONSOLIDATION,
    *_MEAN,
    *(term for term in _CELL if not term.effective),
    Term("p_eff", "stress", f"{_MINOR} sigmav verticalstress", _STRESS, True, vague=True),
    *TIME,
]

# What the rows above a table, or a sheet of particulars, may say about the specimen.
PARTICULARS = [
    Term("height", "length", _HEIGHT, _INITIAL),
    Term("diameter", "length", "diameter dia d durchmesser 直径", _INITIAL),
    Term("area", "area", "area a flaeche 面积", f"{_INITIAL} cross section al querschnitts 截 断"),
    Term("shortening", "length", _HEIGHT, "consolidation during konsolidation 固结", excess=True),
    Term("shortening", "length", "hoehenunterschied hoehenaenderung 固结下沉"),
    Term("e0", "ratio", f"{_VOIDS} eo", _INITIAL),
    Term(
        "drainage_path", "length", "drainagepath hdr entwaesserungsweg 排水距离 排水路径", "length"
    ),
    Term("frequency", "frequency", "frequency f frequenz 频率", "loading 振动"),
    *_CONSOLIDATION,
    Term("sigma_c", "stress", _MINOR, f"{_STRESS} 力", effective=True),
    *(term for term in _CELL if not term.effective),
]

# How a line above a table begins when it gives the unit of all its stresses.
UNIT_LINE = (
    r"\W*(?:all[e ]*)?(?:units?|stresses|pressures|values|einheit|spannungen|.{0,2}[单單]位)"
)

SUMMARY_ROW = (
    "total sum mean average avg max maximum min minimum summe mittel mittelwert "
    "合计 合計 总计 總計 平均 平均值 最大值 最小值"
)

# The characters to expect in a heading, by which a legacy code page is told from its rivals.
CHARACTERS = frozenset(
    "".join(term.words + term.companions for term in TRIAXIAL + OEDOMETER + CYCLIC + PARTICULARS)
    + FILLERS
    + _PAIRS
    + "äöüÄÖÜßé°²³µ´–σεΔτ′（）％"
)
