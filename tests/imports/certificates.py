"""Small digital calibration certificates, made up for the tests."""


def series(values, unit, uncertainty="", k="2"):
    expanded = uncertainty and (
        f"<si:expandedUncXMLList><si:uncertaintyXMLList>{uncertainty}</si:uncertaintyXMLList>"
        f"<si:coverageFactorXMLList>{k}</si:coverageFactorXMLList></si:expandedUncXMLList>"
    )
    return (
        f"<si:realListXMLList><si:valueXMLList>{values}</si:valueXMLList>"
        f"<si:unitXMLList>{unit}</si:unitXMLList>{expanded}</si:realListXMLList>"
    )


def quantity(role, *branches):
    body = branches[0] if len(branches) == 1 else f"<si:hybrid>{''.join(branches)}</si:hybrid>"
    return f'<quantity refType="basic_{role}">{body}</quantity>'


def result(*quantities, status=""):
    condition = status and (
        f"<influenceConditions><influenceCondition><status>{status}</status></influenceCondition>"
        "</influenceConditions>"
    )
    return (
        f"<measurementResult>{condition}<results><result><data><list>{''.join(quantities)}</list></data>"
        "</result></results></measurementResult>"
    )


def weighing(readings="10010 39980", status=""):
    return result(
        quantity("referenceValue", series("10000 40000", r"\kilogram")),
        quantity("measuredValue", series(readings, r"\kilogram", "10 20")),
        status=status,
    )


def certificate(*results, serial="77120"):
    return f"""<?xml version="1.0" encoding="utf-8"?>
<digitalCalibrationCertificate xmlns="https://ptb.de/dcc" xmlns:si="https://ptb.de/si">
<administrativeData>
<coreData><uniqueIdentifier>EX-1</uniqueIdentifier><endPerformanceDate>2026-03-02</endPerformanceDate></coreData>
<items><item><identifications>
<identification><issuer>calibrationLaboratory</issuer><value>LAB-9</value></identification>
<identification><issuer>manufacturer</issuer><value>{serial}</value></identification>
</identifications></item></items>
<calibrationLaboratory><contact><name><content>Example Lab</content></name></contact></calibrationLaboratory>
<statements><statement refType="basic_recalibration"><date>2028-03-01</date></statement></statements>
</administrativeData>
<measurementResults>{"".join(results or [weighing()])}</measurementResults>
</digitalCalibrationCertificate>""".encode()
